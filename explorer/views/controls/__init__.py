"""The widgets round the picture: lists of lessons, the step bar, and the form made from the parameters."""
