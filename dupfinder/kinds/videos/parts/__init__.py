"""What a video file holds beside the picture and the sound that are compared."""
