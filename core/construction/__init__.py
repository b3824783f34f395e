"""The paper's construction: recipes, normal forms, the sweep, factoring and its labels."""
