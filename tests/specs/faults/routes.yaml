openapi: 3.2.0
info: {title: Routes, version: "1"}
x-a: &a {name: a, in: path, required: true, schema: {type: string}}
x-b: &b {name: b, in: path, required: true, schema: {type: string}}
paths:
  /same/{a}:
    get: {operationId: twice, parameters: [*a]}
  /same/{b}:
    get: {operationId: twice, parameters: [*b]}
  /query?q=x{a}:
    get: {parameters: [*a]}
  /again/{a}/{a}:
    get: {parameters: [*a]}
  /joined/{a}{b}:
    get: {parameters: [*a, *b]}
  /{p0}/{p1}/{p2}/{p3}/{p4}/{p5}/{p6}/{p7}/{p8}/{p9}/{p10}/{p11}/{p12}/{p13}/{p14}/{p15}/{p16}/{p17}/{p18}/{p19}/{p20}/{p21}/{p22}/{p23}/{p24}/{p25}:
    get:
      parameters:
        - {name: p0, in: path, required: true, schema: {}}
        - {name: p1, in: path, required: true, schema: {}}
        - {name: p2, in: path, required: true, schema: {}}
        - {name: p3, in: path, required: true, schema: {}}
        - {name: p4, in: path, required: true, schema: {}}
        - {name: p5, in: path, required: true, schema: {}}
        - {name: p6, in: path, required: true, schema: {}}
        - {name: p7, in: path, required: true, schema: {}}
        - {name: p8, in: path, required: true, schema: {}}
        - {name: p9, in: path, required: true, schema: {}}
        - {name: p10, in: path, required: true, schema: {}}
        - {name: p11, in: path, required: true, schema: {}}
        - {name: p12, in: path, required: true, schema: {}}
        - {name: p13, in: path, required: true, schema: {}}
        - {name: p14, in: path, required: true, schema: {}}
        - {name: p15, in: path, required: true, schema: {}}
        - {name: p16, in: path, required: true, schema: {}}
        - {name: p17, in: path, required: true, schema: {}}
        - {name: p18, in: path, required: true, schema: {}}
        - {name: p19, in: path, required: true, schema: {}}
        - {name: p20, in: path, required: true, schema: {}}
        - {name: p21, in: path, required: true, schema: {}}
        - {name: p22, in: path, required: true, schema: {}}
        - {name: p23, in: path, required: true, schema: {}}
        - {name: p24, in: path, required: true, schema: {}}
        - {name: p25, in: path, required: true, schema: {}}
