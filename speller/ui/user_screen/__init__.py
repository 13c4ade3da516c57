"""What the person looks at.

screen          the message, one line of guidance and the matrix
header          draws the first two
guidance        the words of that line
sign            words that can be read across the room
matrix          draws a page of keys, and reports when a flash has reached the screen
rsvp            the same for one key at a time
keys            draws the keys, dark and lit
flasher         lights each flash at its deadline
sight           tells whether the keys can be seen, and brings them back
unspoken_words  shows the words that no voice could speak
"""
