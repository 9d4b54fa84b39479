// A small STEP assembly, written out.

/** An orange ball of radius 5 mm, used `count` times in a row along x, 12 mm apart. */
export function balls(count, name = "ball") {
  const ids = Array.from({ length: count }, (_, i) => 100 + 3 * i);
  const uses = ids.map(
    (id, i) => `#${id + 1}=CARTESIAN_POINT('',(${12 * i}.,0.,0.));
      #${id + 2}=AXIS2_PLACEMENT_3D('',#${id + 1},$,$); #${id}=MAPPED_ITEM('',#8,#${id + 2});`,
  );
  return `ISO-10303-21; DATA;
    #1=CARTESIAN_POINT('',(0.,0.,0.)); #2=AXIS2_PLACEMENT_3D('',#1,$,$);
    #3=SPHERICAL_SURFACE('',#2,5.); #4=ADVANCED_FACE('',(),#3,.T.); #5=CLOSED_SHELL('',(#4));
    #6=MANIFOLD_SOLID_BREP('',#5); #7=SHAPE_REPRESENTATION('${name}',(#6),$);
    #8=REPRESENTATION_MAP(#2,#7); #9=SHAPE_REPRESENTATION('row',(#${ids.join(",#")}),$);
    #15=COLOUR_RGB('',1.,0.5,0.); #16=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#15);
    #17=SURFACE_SIDE_STYLE('',(#16)); #18=SURFACE_STYLE_USAGE(.BOTH.,#17);
    #19=PRESENTATION_STYLE_ASSIGNMENT((#18)); #20=STYLED_ITEM('',(#19),#6);
    ${uses.join("\n")}
    ENDSEC; END-ISO-10303-21;`;
}
