"""The true distance, from its definition. A folder an operator."""
