"""From a file to frames and sound, through PyAV. Nothing here holds a whole video."""
