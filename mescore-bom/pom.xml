<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mescore</groupId>
    <artifactId>mescore-parent</artifactId>
    <version>${revision}</version>
  </parent>
  <artifactId>mescore-bom</artifactId>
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
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-exact</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-models</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-mixed</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-data</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-formats</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-analysis</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-cli</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.mescore</groupId><artifactId>mescore-spark</artifactId><version>${project.version}</version></dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- The installed pom has no parent, so that importing it fixes no version but mescore's own. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <configuration><flattenMode>bom</flattenMode></configuration>
      </plugin>
    </plugins>
  </build>
</project>
