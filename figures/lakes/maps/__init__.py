"""The lakes on a map: as a drawing to tap, as a picture for paper, and as a map that zooms."""
