(* Protects a blower that aerates in turns, and runs the plant's own timer while Edge does not control. docs/intermittent.md says how to wire it.
   THIS BLOCK HAS NOT RUN ON A PLC. Try it on a bench first.
   Call it in every scan, after EdgeHandover:
       Handover(LocalSetpoint := Turns.Applied, Low := 0.0, RampPerSecond := 0.0, ...);
       Turns(InRemote := Handover.InRemote, Wanted := Handover.Applied, ...); *)
FUNCTION_BLOCK EdgeTurns
VAR_INPUT
    InRemote    : BOOL;             (* from EdgeHandover *)
    Wanted      : REAL;             (* EdgeHandover's Applied: a DO setpoint, or 0 for a rest *)
    Ready       : BOOL := TRUE;     (* FALSE stops the air at once: the blower has tripped, or is locked out *)
    FirstScan   : BOOL;             (* the PLC's own flag for the first scan after any start *)
    LeastRun    : TIME := T#10m;    (* under Edge's MinOn *)
    LeastRest   : TIME := T#10m;    (* under Edge's MinOff *)
    LongestRest : TIME := T#150m;   (* over Edge's MaxOff *)
    OwnRun      : TIME := T#70m;    (* the plant's own timer *)
    OwnRest     : TIME := T#50m;
    OwnSetpoint : REAL := 2.0;      (* its DO; 1.0 for a fixed-speed blower *)
END_VAR
VAR_OUTPUT
    Applied     : REAL;             (* to the DO controller, and Handshake:Applied *)
    Air         : BOOL;             (* the blower runs. Run the mixers while it does not *)
END_VAR
VAR
    Least : TON;
    Own : TON;
    Longest : TON;
    LeastTime, OwnTime : TIME;
    Next : BOOL;
END_VAR

IF Air THEN
    LeastTime := LeastRun;
    OwnTime := OwnRun;
ELSE
    LeastTime := LeastRest;
    OwnTime := OwnRest;
END_IF;

(* The timers run whoever controls, so the plant's own timer goes on from the present phase and its age. After a start that age is zero. *)
IF FirstScan THEN
    Least(IN := FALSE);
    Own(IN := FALSE);
    Longest(IN := FALSE);
END_IF;
Least(IN := TRUE, PT := LeastTime);
Own(IN := TRUE, PT := OwnTime);
Longest(IN := NOT Air, PT := LongestRest);

IF NOT Ready THEN
    Next := FALSE;
ELSIF NOT Least.Q THEN
    Next := Air;
ELSIF Longest.Q THEN
    Next := TRUE;
ELSIF InRemote THEN
    Next := Wanted > 0.0;
ELSE
    Next := Air <> Own.Q;
END_IF;

(* A new phase is timed from this scan. *)
IF Next <> Air THEN
    Air := Next;
    Least(IN := FALSE);
    Own(IN := FALSE);
    Longest(IN := FALSE);
    Least(IN := TRUE);
    Own(IN := TRUE);
    Longest(IN := NOT Air);
END_IF;

(* A run that Edge may not end yet keeps its setpoint. *)
IF NOT Air THEN
    Applied := 0.0;
ELSIF InRemote AND Wanted > 0.0 THEN
    Applied := Wanted;
ELSIF NOT InRemote OR Applied = 0.0 THEN
    Applied := OwnSetpoint;
END_IF;
END_FUNCTION_BLOCK
