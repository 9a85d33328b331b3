package ::loop;

public class Hen : Egg {}
