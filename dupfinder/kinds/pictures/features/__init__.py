"""From pixels to what is indexed and stored: keypoints, tiles, frame hashes and a thumbnail."""
