"""What the person is likely to write next.

predictors     finds, downloads and starts the predictor that a name stands for
neural, gpt2   GPT-2, in a process of its own
model          the chances of the next character, and the suggestions
continuations  chooses the suggestions that save the most selections
mixture        the chance of the next word, from all of the sources below
corpus         a language's word list, word pairs and sentences
ngrams         n-grams of those sentences
own_words      the words that this person has written
vocabulary     words with probabilities, looked up by prefix
tokens         splits a text into words and marks
"""
