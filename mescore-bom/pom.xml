<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <!-- It has no parent, so that importing it fixes no version but mescore's own. -->
  <groupId>org.mescore</groupId>
  <artifactId>mescore-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all of mescore's modules.</description>

  <dependencyManagement>
    <dependencies>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-api</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-core</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-nd4j</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-separation</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-newton</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-firth</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-maxent</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-glmdr</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-models</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-data</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-formats</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-analysis</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-cli</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-spark</artifactId><version>${project.version}</version></dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin><artifactId>maven-install-plugin</artifactId><version>3.2.0</version></plugin>
      <!-- Lets spotless:apply be named on the command line of the whole build. -->
      <plugin><groupId>com.diffplug.spotless</groupId><artifactId>spotless-maven-plugin</artifactId><version>3.11.0</version></plugin>
    </plugins>
  </build>
</project>
