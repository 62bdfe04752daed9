<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.krylane</groupId>
    <artifactId>krylane-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>krylane-solvers</artifactId>
  <description>Sparse matrices, Krylov methods, preconditioners and multigrid.</description>

  <properties>
    <no.public.api>false</no.public.api>
    <oldest.jdk>21</oldest.jdk>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.krylane</groupId>
      <artifactId>krylane-kernels</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- The other modules' tests reuse the solver contract and its fixtures. -->
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
