<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.krylane</groupId>
    <artifactId>krylane-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>krylane-flow</artifactId>
  <description>Darcy and Stokes flow, and flow past a cylinder.</description>

  <properties>
    <no.public.api>false</no.public.api>
    <oldest.jdk>21</oldest.jdk>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.krylane</groupId>
      <artifactId>krylane-solvers</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.krylane</groupId>
          <artifactId>krylane-solvers</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
