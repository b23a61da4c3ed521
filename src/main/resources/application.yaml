spring:
  application:
    name: request-arena
  # The endpoints stream their bodies. These would read them first.
  servlet:
    multipart:
      enabled: false
  mvc:
    formcontent:
      filter:
        enabled: false
    problemdetails:
      enabled: true

server:
  shutdown: graceful
  tomcat:
    # Column names hold these, and curl does not encode them.
    relaxed-query-chars: '",<,>,[,\,],^,`,{,|,}'

arena:
  response-header: true

management:
  endpoints:
    web:
      exposure:
        include: health,arena,metrics,prometheus
  endpoint:
    health:
      show-details: always
      probes:
        enabled: true
  health:
    diskspace:
      enabled: false

springdoc:
  api-docs:
    enabled: true
  swagger-ui:
    enabled: true
    try-it-out-enabled: true
    disable-swagger-default-url: true
