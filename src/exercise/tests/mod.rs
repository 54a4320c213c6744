mod hints;
mod screens;
mod trial;
