mod demo;
mod hints;
mod screens;
mod trial;
