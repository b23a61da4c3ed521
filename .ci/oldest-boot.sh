# Runs the tests of bodies on the oldest Spring Boot that the library supports, in the given folder.
# It uses the classes as they were built, since that is how an application meets them.
test_on_oldest_boot() {
  local version
  version=$(grep -oP '(?<=OLDEST_BOOT = ")[0-9.]+' src/main/java/dev/requestarena/autoconfigure/VersionCheck.java)
  mkdir -p "$1/target"
  cp -r target/classes target/test-classes "$1/target"
  cp README.md "$1"
  sed "/<parent>/,/<\/parent>/s|<version>.*</version>|<version>$version</version>|" pom.xml >"$1/pom.xml"
  MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1" \
    mvn -B -ntp -f "$1/pom.xml" -Dquick surefire:test -Dexpected.boot="$version" \
    -Dtest=VersionCheckTest,ArenaBodiesTest,BodyLimitsTest,FairAdmissionTest,PmrJsonModuleTest,LaneTest
}
