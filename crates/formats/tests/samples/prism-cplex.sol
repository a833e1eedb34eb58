<?xml version="1.0" encoding="UTF-8"?>
<CPLEXSolution version="1.2">
 <variables>
  <variable name="x(0,1)" value="0.25"/>
  <variable name="x(1,0)" value="0.25"/>
  <variable name="flow(0,1)" value="1.5"/>
  <variable name="x(1,2)" value="0.25"/>
  <variable name="x(2,1)" value="0.25"/>
  <variable name="flow(1,2)" value="2.5"/>
  <variable name="x(0,2)" value="0.25"/>
  <variable name="x(2,0)" value="0.25"/>
  <variable name="flow(0,2)" value="1.5"/>
  <variable name="x(3,4)" value="0.25"/>
  <variable name="x(4,3)" value="0.25"/>
  <variable name="flow(3,4)" value="4.5"/>
  <variable name="x(4,5)" value="0.25"/>
  <variable name="x(5,4)" value="0.25"/>
  <variable name="flow(4,5)" value="5.5"/>
  <variable name="x(3,5)" value="0.25"/>
  <variable name="x(5,3)" value="0.25"/>
  <variable name="flow(3,5)" value="4.5"/>
  <variable name="x(0,3)" value="0.5"/>
  <variable name="x(3,0)" value="0.5"/>
  <variable name="flow(0,3)" value="3"/>
  <variable name="x(1,4)" value="0.5"/>
  <variable name="x(4,1)" value="0.5"/>
  <variable name="flow(1,4)" value="4"/>
  <variable name="x(2,5)" value="0.5"/>
  <variable name="x(5,2)" value="0.5"/>
  <variable name="flow(2,5)" value="5"/>
 </variables>
</CPLEXSolution>
