oiOutput(@WARNING, "wobbly");                                       //> WARNING: wobbly
oiOutput(@MESSAGE, "@hello"); oiOutput(@MESSAGE, ["@count", 3]);    //> Hello | 3 drawers
oiOutput(@ERROR, "::ofml::app::@none");
oiOutput(@LOUD, "x");                                               //! not one of @MESSAGE
oiOutput(@FATAL, "the end");                                        //! the end

say(oiDialog(@YES_NO, @QUESTION, ["@count", 2]));                   //> YES_NO, QUESTION: 2 drawers | @YES
say(oiDialog(@OK_CAN, @NONE, 5));                                   //> OK_CAN, NONE:  | @OK
say(oiDialog(@MAYBE, @INFO, "x"), oiDialog(@OK, @SMILE, "x"));      //> @INVALID_DIALOG | @INVALID_ICON
oiLink("manual.pdf");                                               //> link manual.pdf
