<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mescore</groupId>
    <artifactId>mescore-parent</artifactId>
    <version>${revision}</version>
  </parent>
  <artifactId>mescore-bridge</artifactId>
  <description>The child process that answers the R and Python packages.</description>

  <properties>
    <module.name>org.mescore.bridge</module.name>
    <!-- Not a library: no public type here is kept stable. -->
    <japicmp.skip>true</japicmp.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-cli</artifactId>
      <version>${project.version}</version>
      <!-- The host reads its own files, and the native kernels are many times the size of all the rest. -->
      <exclusions>
        <exclusion><groupId>org.mescore</groupId><artifactId>mescore-formats</artifactId></exclusion>
        <exclusion><groupId>org.mescore</groupId><artifactId>mescore-nd4j</artifactId></exclusion>
        <exclusion><groupId>org.slf4j</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>org.mescore.bridge.Bridge</mainClass>
              <addClasspath>true</addClasspath>
            </manifest>
            <manifestEntries>
              <!-- Lets the vector kernels load their module when they are first needed. -->
              <Add-Exports>java.base/jdk.internal.module</Add-Exports>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <descriptors><descriptor>src/dist/assembly.xml</descriptor></descriptors>
              <finalName>java</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <formats><format>dir</format></formats>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
