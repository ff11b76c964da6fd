<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>java</id>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file><source>src/dist/bridge.options</source></file>
    <file><source>../mescore-cli/src/dist/conf/jvm.options</source></file>
    <file><source>../LICENSE</source></file>
    <file><source>../THIRD-PARTY.md</source></file>
    <file>
      <source>target/mescore-bridge-${project.version}.jar</source>
      <destName>bridge.jar</destName>
    </file>
  </files>
  <dependencySets>
    <dependencySet><useProjectArtifact>false</useProjectArtifact></dependencySet>
  </dependencySets>
</assembly>
