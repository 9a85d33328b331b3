package ::other;

public class Stool {}

show("other::Stool loaded");
