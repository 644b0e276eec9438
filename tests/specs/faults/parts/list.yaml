type: array
items: {$dynamicRef: "#item"}
$defs:
  item: {$dynamicAnchor: item}
