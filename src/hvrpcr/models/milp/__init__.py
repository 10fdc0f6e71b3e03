"""The paper's model, equations (1)-(8)."""
