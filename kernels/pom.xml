<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.krylane</groupId>
    <artifactId>krylane-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>krylane-kernels</artifactId>
  <description>Sparse, tridiagonal, vector and dense kernels on the Vector API.</description>

  <properties>
    <no.public.api>false</no.public.api>
    <oldest.jdk>21</oldest.jdk>
  </properties>

  <dependencies>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Every test runs at each vector width. The JVM emulates a width that the processor lacks.
             AllocationTest runs once, since it starts a JVM for each width itself. -->
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <argLine>${test.jvm} -Dkrylane.vector.bits=128</argLine>
              <reportNameSuffix>128-bits</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>256-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dkrylane.vector.bits=256</argLine>
              <reportNameSuffix>256-bits</reportNameSuffix>
              <excludes>
                <exclude>AllocationTest</exclude>
              </excludes>
            </configuration>
          </execution>
          <execution>
            <id>512-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dkrylane.vector.bits=512</argLine>
              <reportNameSuffix>512-bits</reportNameSuffix>
              <excludes>
                <exclude>AllocationTest</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
