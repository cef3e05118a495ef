"""Users' PDF files and pictures, drawn as page images with their text. Needs no Django."""
