<instance format="XCSP3" type="COP">
  <variables>
    <array id="start" size="[4]"> 0..20 </array>
    <array id="van" size="[4]"> 0..2 </array>
    <var id="finish"> 0..25 </var>
  </variables>
  <constraints>
    <cumulative>
      <origins> start[] </origins>
      <lengths> 3 2 4 3 </lengths>
      <heights> 2 1 2 1 </heights>
      <condition> (le,3) </condition>
    </cumulative>
    <intension> le(add(start[1],2),start[3]) </intension>
    <group>
      <intension> le(add(%0,%1),finish) </intension>
      <args> start[0] 3 </args>
      <args> start[1] 2 </args>
      <args> start[2] 4 </args>
      <args> start[3] 3 </args>
    </group>
    <allDifferent> van[0] van[1] van[2] </allDifferent>
    <extension>
      <list> van[1] van[3] </list>
      <supports> (0,0)(1,*)(2,1) </supports>
    </extension>
  </constraints>
  <objectives>
    <minimize> finish </minimize>
  </objectives>
</instance>
