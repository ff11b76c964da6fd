<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mescore</groupId>
    <artifactId>mescore-parent</artifactId>
    <version>${revision}</version>
  </parent>
  <artifactId>mescore-exact</artifactId>
  <description>Exact conditional inference for logistic and Poisson models and matched sets.</description>

  <properties>
    <module.name>org.mescore.exact</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mescore</groupId>
      <artifactId>mescore-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
      <version>1.3</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-rootfinder</artifactId>
      <version>1.3</version>
    </dependency>
  </dependencies>
</project>
