"""Two files side by side: as pictures, texts, filmstrips or details. `pane` is the way in."""
