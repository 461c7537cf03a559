"""What every part needs of the running program: settings, background work, and guards against crashes."""
