# Build the jar first: mvn -Dquick -Dmaven.test.skip package
# Any image with a Java 25 runtime on its PATH will do as the base.
ARG BASE_IMAGE=eclipse-temurin:25-jre

FROM ${BASE_IMAGE} AS layers
WORKDIR /build
COPY target/request-arena-*-exec.jar application.jar
RUN ["java", "-Djarmode=tools", "-jar", "application.jar", "extract", "--layers", "--destination", "layers"]

FROM ${BASE_IMAGE}
WORKDIR /app
COPY --from=layers /build/layers/dependencies/ ./
COPY --from=layers /build/layers/spring-boot-loader/ ./
COPY --from=layers /build/layers/snapshot-dependencies/ ./
COPY --from=layers /build/layers/application/ ./

# Uploads live in arenas, so the heap needs only a quarter of the container's memory. The
# service gives arenas what the JVM leaves. An -Xmx in JAVA_TOOL_OPTIONS overrides the share.
# Fewer malloc arenas keep the C library from holding on to the compiler's freed memory.
# In a small heap, G1's adaptive threshold falls below the live data, and it marks without pause.
ENV JDK_JAVA_OPTIONS="-XX:MaxRAMPercentage=25 -XX:+ExitOnOutOfMemoryError -XX:-G1UseAdaptiveIHOP" \
    MALLOC_ARENA_MAX=2

# Tomcat's scratch folder and the spool of waiting bodies are here. Nothing else is written.
VOLUME /tmp
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["java", "--enable-native-access=ALL-UNNAMED", "-jar", "application.jar"]
