"""What is stored for each person.

folders          the data folder, and the people in it
person           one person's folder, with their settings
settings         all that can be set for a person
text_store       their text
answer_log       their answers, such as Yes and No
word_store       the words learnt from them
model_store      their models, and which is in use
recording_store  their recordings
watch_terms      the few settings that the watchdog needs
saved_spelling   free spelling that saves with every selection
transfer         renames, exports, imports and deletes a person
"""
