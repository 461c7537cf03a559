"""The manual, About and the first start's hints. Nothing here is loaded before the first picture."""
