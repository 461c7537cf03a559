"""Proofs by ball arithmetic. `questions` is the way in, and docs/proof.md says what is proven and how."""
