# The release that programs may have been written against.
RELEASED_COMMIT=5739a24

# Builds that commit's library jar in the given folder, and prints its path.
build_released_jar() {
  mkdir -p "$1"
  git archive "$RELEASED_COMMIT" pom.xml src/main | tar -x -C "$1"
  mvn -B -ntp -q -f "$1/pom.xml" -Dquick -Dmaven.test.skip -Dspring-boot.repackage.skip package >&2
  find "$1/target" -maxdepth 1 -name '*.jar' ! -name '*-exec.jar' | grep .
}
