type: object
 properties: {}
