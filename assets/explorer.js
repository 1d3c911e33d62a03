// Without `validatorUrl: null`, Swagger UI sends the description's address to a service of its makers.
window.SwaggerUIBundle({
  url: 'openapi.yaml',
  dom_id: '#explorer',
  validatorUrl: null,
  docExpansion: 'list',
  filter: true,
});
