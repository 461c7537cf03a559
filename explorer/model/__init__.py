"""What a lesson is made of: parameters, marks, scenes and history. No Qt."""
