"""Two small decks that the reader's tests vary: a flat one, and one as Abaqus/CAE would write it."""

SMALL = """*HEADING
A strip
*NODE, NSET=ALL
1, 0, 0, 0
2, 5, 0, 0
3, 10, 0, 0
4, 0, 1, 0
5, 5, 1, 0
6, 10, 1, 0
*ELEMENT, TYPE=S4R, ELSET=STRIP
1, 1, 2, 5, 4
2, 2, 3, 6, 5
*NSET, NSET=ROOT
1, 4
*NSET, NSET=TIP
3, 6
*SHELL SECTION, ELSET=STRIP, MATERIAL=M
0.1
*MATERIAL, NAME=M
*ELASTIC
1000, 0
*BOUNDARY
ROOT, ENCASTRE
*STEP
*STATIC
*CLOAD
TIP, 1, 0.5
*END STEP
"""
CAE = """*Heading
** Job name: Job-1 Model name: Model-1
*Preprint, echo=NO, model=NO, history=NO, contact=NO
*Part, name="Flat bar"
*Node
1, 0., 0., 0.
9, 10., 0., 0.
11, 0., 1., 0.
19, 10., 1., 0.
*Ngen
1, 9
11, 19
*Element, type=S4R
1, 1, 2, 12, 11
*Elgen, elset=Set-1
1, 8
*Nset, nset=Set-1
 1, 11,
*Shell Section, elset=Set-1, material=Steel
0.1, 5
*End Part
*Assembly, name=Assembly
*Instance, name=Bar-1, part="Flat bar"
  1., 2., 3.
  1., 2., 3., 1., 2., 4., 90.
*End Instance
*Node
      1,           0.5,          12.,           3.
*Nset, nset=RP, internal
 1,
*Elset, elset=_Surf-1_E2, internal, instance=Bar-1
 8,
*Surface, type=ELEMENT, name=Surf-1
_Surf-1_E2, E2
*Surface, type=ELEMENT, name=Face
Bar-1.Set-1, SPOS
*Coupling, constraint name=Constraint-1, ref node=RP, surface=Surf-1
*Kinematic
*End Assembly
*Material, name=Steel
*Density
 7.85e-09,
*Elastic
1.D6, 0.
*Step, name=Step-1, nlgeom=NO, perturbation
*Buckle
2, , 4, 30
*Boundary, op=NEW, load case=1
Bar-1.Set-1, ENCASTRE
*Boundary, op=NEW, load case=2
Bar-1.Set-1, ENCASTRE
*Cload
RP, 2, -1.
*Restart, write, frequency=0
*Output, field, variable=PRESELECT
*End Step
"""
