"""From evidence to text. Its public interface is the `speller` command."""
