mod demo;
mod from_call;
mod hints;
mod screens;
mod trial;
