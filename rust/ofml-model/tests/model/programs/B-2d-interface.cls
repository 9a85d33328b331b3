var t = OiPart(NULL, @t), group = t.new2DObj(0, @COMPOUND);
var dot = t.new2DObj(group, @POINTS, [[0, 0]]);
say(group, dot, t.new2DObj(0, @CIRCLE, [0, 0], 1));                 //> 1 | 2 | 3
say(t.getPictureInfo()[1]);                                         //> @TRAVERSAL_CONT
t.new2DObj(dot, @COMPOUND);                                         //! not a compound
t.translate2DObj(dot, [1, 1]);                                      //! not a compound
t.new2DObj(0, @LINES, [[0, 0], [1, 1], [2, 2]]);                    //! two points
t.new2DObj(0, @POLYGON, [[0, 0], [1, 1]]);                          //! from 3 to
t.new2DObj(0, @STAR);                                               //! is not one of
t.set2DObjAttr(dot, @HEIGHT, 1);                                    //! not a text
t.set2DObjAttr(dot, @COLOR, [0, 0, 2]);                             //! between 0 and 1
t.delete2DObj(group);
t.set2DObjAttr(dot, @POINT_SIZE, 2);                                //! there is no 2D object 2
