"""The five steps through which the application leads the operator."""
