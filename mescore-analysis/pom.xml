<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mescore</groupId>
    <artifactId>mescore-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mescore-analysis</artifactId>
  <description>The library's front door: fit, check, estimate, compare, simulate and scan, on any registered solver.</description>

  <properties>
    <module.name>org.mescore.analysis</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-data</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-separation</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-newton</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-firth</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-maxent</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-glmdr</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
