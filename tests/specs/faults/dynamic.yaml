openapi: 3.1.0
info: {title: Dynamic, version: "1"}
components:
  schemas:
    Names:
      $id: urn:names
      $ref: parts/list.yaml
      $defs:
        item: {$dynamicAnchor: item, type: string}
