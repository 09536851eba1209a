"""The exercises, a module per lesson. They live here so that no notebook shows its answers."""
