<testsuite name="frames"><testcase classname="frames" name="corrupt" time="0.1"/></testsuite>
