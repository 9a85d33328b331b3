package ::broken;

public class Typo { fnuc open() {} }
