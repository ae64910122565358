<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ringbuffer</groupId>
    <artifactId>ringbuffer-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>ringbuffer-spring-boot-starter</artifactId>
  <description>The one dependency that an application adds.</description>

  <properties>
    <module.name>dev.ringbuffer.starter</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringbuffer</groupId>
      <artifactId>ringbuffer-autoconfigure</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter</artifactId>
      <version>${boot3.version}</version>
    </dependency>
  </dependencies>
</project>
