<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="1" failures="0" errors="0" time="0.000085500">
  <testsuite name="fw.elf" tests="1" failures="0" errors="0" time="0.000085500">
    <testcase name="run" classname="fw" time="0.000085500"/>
  </testsuite>
</testsuites>
