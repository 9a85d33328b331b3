class Pair : OiGeometry {
    func initialize(pFa, pNa) { OiGeometry::initialize(pFa, pNa); cube(self, @geo, [1, 0, 0]); }
}
var t = OiPart(NULL, @t), block = OiBlock(t, @block, [1, 2, 3]);
OiGeometry(t, @abstract_one);                                       //! is abstract
say(block.isSelectable(), block.getDimensions());                   //> 0 | [1, 2, 3]

// An alignment does not follow a later change of the geometry.
block.setAlignment([@C, @A, @I]); say(block.getLocalBounds());      //> [[-0.5, -2, 0], [0.5, 0, 3]]
block.setDimensions([2, 2, 2]); say(block.getLocalBounds());        //> [[-0.5, -2, 0], [1.5, 0, 2]]
Pair(t, @pair).setAlignment([@C, @C, @C]); say(t.pair.getLocalBounds()[1]);     //> [0.5, 0.5, 0.5]
block.setDimensions([1, 0, 1]);                                     //! greater than 0

var tube = OiCylinder(t, @tube, 2, 0.5);
say(tube.getLocalBounds());                                         //> [[-0.5, 0, -0.5], [0.5, 2, 0.5]]
tube.setLength(3); tube.setRadius(1); say(tube.getLength(), tube.getRadius());  //> 3 | 1
say(tube.rotate(@NZ, OiPart::sPi2).getWorldBounds());               //> [[0, -1, -1], [3, 1, 1]]

var egg = OiEllipsoid(t, @egg, [1, 2, 3]), ball = OiSphere(t, @ball, 1);
egg.setDimensions([3, 2, 1]); say(egg.getDimensions(), egg.getLocalBounds()[0]);    //> [3, 2, 1] | [-3, -2, -1]
ball.setRadius(2); say(ball.getRadius(), ball.rotate(@PX, 1).getWorldBounds()[1]);  //> 2 | [2, 2, 2]

var frame = OiFrame(t, @frame, [1, 2, 0.1], 0.2);
frame.setThickness(0.3); frame.setDimensions([2, 1, 0.1]);
say(frame.getThickness(), frame.getDimensions());                   //> 0.3 | [2, 1, 0.1]
frame.setThickness(0.5);                                            //! twice the thickness

OiHole(t, @hole, @RECTANGLE, [2, 1, 1], 1, @CIRCLE, [0.5, 0.5, 1], [0.2, 0.5]);     //! inside the outline
OiHole(t, @hole, @RECTANGLE, [2, 1, 1], 1, @CIRCLE, [0.5, 0.5, 2], [1, 0.5]);       //! not be deeper

var wheel = OiImport(t, @wheel, @OFF, "::acme::office::wheel");
say(wheel.getScale()); wheel.setScale([1, 2, 3]); say(wheel.getScale());    //> [1, 1, 1] | [1, 2, 3]
wheel.setScale([-1, 1, 1]);                                         //! greater than 0

var corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0]], open = [@OPEN, @OPEN];
var rail = OiSweep(t, @rail, @LINEAR, [0, 0, 2], 3, corners, @OPEN, open, 0);
rail.setLength(4); say(rail.getLength(), rail.getLocalBounds()[1]); //> 4 | [1, 1, 4]
OiSweep(t, @bad, @LINEAR, [0, 0, 0], 3, corners, @OPEN, open, 0);   //! must not be 0
OiRotation(t, @bad, @LINEAR, [0, 1, 0], corners, 7, open, open, 0); //! at most 2π
OiSurface(t, @bad, 3, 2, [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]], open);   //! expected 3 × 2 points
OiPolygon(t, @bad, [[0, 0, 0], [1, 0, 0]]);                         //! expected 3 to
OiHPolygon(t, @bad, 0, corners, [[[5, 5, 0], [6, 5, 0], [5, 6, 0]]]);   //! inside the outline
