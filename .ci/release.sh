# The releases that programs may have been written against. pom.xml names them, each in an execution of japicmp.
released_commits() {
  grep -oP '(?<=\$\{released\.jars\}/)[0-9a-f]+(?=\.jar)' pom.xml
}

# Builds the library jar of each release, as COMMIT.jar in the given folder.
build_released_jars() {
  local commits commit jar
  commits=$(released_commits)
  for commit in $commits; do
    mkdir -p "$1/$commit"
    git archive "$commit" pom.xml src/main | tar -x -C "$1/$commit"
    MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1" \
      mvn -B -ntp -q -f "$1/$commit/pom.xml" -Dquick -Dmaven.test.skip -Dspring-boot.repackage.skip package
    jar=$(find "$1/$commit/target" -maxdepth 1 -name '*.jar' ! -name '*-exec.jar')
    mv "$jar" "$1/$commit.jar"
  done
}
