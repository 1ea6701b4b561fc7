(* The PLC's side of the contract with Edge, in IEC 61131-3 Structured Text. docs/plc.md says how to wire it.
   THIS BLOCK HAS NOT RUN ON A PLC. Try it on a bench first.
   Call it in every scan, once for each setpoint. The setpoints of one loop share every input but
   LocalSetpoint, Low, High, RampPerSecond and Remote; Permit and Tripped may come from any one of them. *)
FUNCTION_BLOCK EdgeHandover
VAR_INPUT
    Enable        : BOOL;           (* the operator's switch: Edge may control *)
    Request       : BOOL := TRUE;   (* Handshake:Request. Leave it unwired if the loop has none *)
    Heartbeat     : INT;            (* Handshake:Heartbeat *)
    Timeout       : TIME := T#3m;   (* three of Edge's sample periods *)
    FirstScan     : BOOL;           (* the PLC's own flag for the first scan after any start *)
    LocalSetpoint : REAL;           (* from the PLC's own control *)
    Low, High     : REAL;           (* the PLC's own clamp, no tighter than Edge's Min and Max *)
    RampPerSecond : REAL;           (* how fast to go back to LocalSetpoint; 0 goes at once *)
    ScanSeconds   : REAL;           (* this task's cycle time *)
    AutoReturn    : BOOL := TRUE;   (* FALSE: once Tripped, wait for Rearm *)
    Rearm         : BOOL;           (* the operator's button *)
    Wash          : BOOL;           (* Handshake:Wash *)
    Flow, MinFlow : REAL;           (* for a dosing pump: nothing is dosed below MinFlow. 0 for no interlock *)
END_VAR
VAR_IN_OUT
    Remote        : REAL;           (* Output:Node *)
END_VAR
VAR_OUTPUT
    Permit        : BOOL;           (* Handshake:Permit *)
    Applied       : REAL;           (* to the DO controller or the pump, and Handshake:Applied *)
    InRemote      : BOOL;           (* Applied comes from Edge *)
    Tripped       : BOOL;           (* alarm on this: Edge is enabled, and silent *)
    LowFlow       : BOOL;           (* the low-flow interlock holds Applied at 0 *)
END_VAR
VAR
    (* One timer to a line: the matiec compiler crashes on a list of them. *)
    Silence : TON;
    Unheard : TON;
    Waiting : TON;
    LastHeartbeat : INT;
    Started, Beat, Alive, Offered, Ramping : BOOL;
    Own, Held, LastRemote, MaxMove : REAL;
END_VAR

Own := LIMIT(Low, LocalSetpoint, High);
IF NOT Started THEN
    Held := Own;
END_IF;

(* Every start is on the PLC's own control: whatever Edge wrote before it is of unknown age. *)
IF FirstScan OR NOT Started THEN
    Started := TRUE;
    Alive := FALSE;
    InRemote := FALSE;
    Offered := FALSE;
    LastHeartbeat := Heartbeat;
    Remote := Held;
    LastRemote := Held;
    Unheard(IN := FALSE);
END_IF;

(* Any change is a beat, but for a fall to 0. That is cleared memory, unless a running counter wraps. *)
Beat := Heartbeat <> LastHeartbeat;
IF Beat AND Heartbeat = 0 AND NOT (Alive AND LastHeartbeat = 32767) THEN
    Beat := FALSE;
    Alive := FALSE;
END_IF;
LastHeartbeat := Heartbeat;

(* Only a beat sets Alive, so a timer that is cleared revives nothing. *)
IF Beat THEN
    Alive := TRUE;
    Silence(IN := FALSE);
    Unheard(IN := FALSE);
END_IF;
Silence(IN := Alive, PT := Timeout);
Unheard(IN := Enable, PT := Timeout);
Alive := Alive AND NOT Silence.Q;

IF Unheard.Q OR (InRemote AND Silence.Q) THEN
    Tripped := TRUE;
ELSIF (Alive OR NOT Enable) AND (AutoReturn OR Rearm) THEN
    Tripped := FALSE;
END_IF;

(* The permit must not wait for the heartbeat: Edge stops its heartbeat to decline a permit. *)
Permit := Enable AND Request AND (AutoReturn OR NOT Tripped);
InRemote := Permit AND Alive;

(* Edge writes its first setpoint before its first beat. That offer stands for Timeout, and no longer.
   A NaN is no offer: it differs even from itself, so it would start the timer anew in every scan. *)
IF Remote <> LastRemote AND ABS(Remote) < 1.0E30 THEN
    Offered := TRUE;
    Waiting(IN := FALSE);
END_IF;
Waiting(IN := Offered, PT := Timeout);
IF InRemote AND Waiting.Q THEN
    Remote := Held;
END_IF;
Offered := Offered AND Permit AND NOT InRemote AND NOT Waiting.Q;

IF InRemote THEN
    (* A NaN or an infinity fails this comparison, and changes nothing. *)
    IF ABS(Remote) < 1.0E30 THEN
        Held := LIMIT(Low, Remote, High);
    END_IF;
    Ramping := TRUE;
ELSIF NOT Wash THEN
    (* Ramp until the PLC's own setpoint is met, then follow it freely. A step too small to move a REAL is no step. *)
    MaxMove := RampPerSecond * ScanSeconds;
    Ramping := Ramping AND Held + MaxMove > Held AND ABS(Own - Held) > MaxMove;
    IF Ramping THEN
        Held := LIMIT(Held - MaxMove, Own, Held + MaxMove);
    ELSE
        Held := Own;
    END_IF;
END_IF;

(* Remote never goes stale, so a handover is bumpless from its first scan. *)
IF NOT InRemote AND NOT Offered THEN
    Remote := Held;
END_IF;
LastRemote := Remote;

(* The interlocks act at once, whoever controls. The flow must return to a tenth above MinFlow, and a NaN is no flow. *)
LowFlow := MinFlow > 0.0 AND NOT Wash AND NOT (Flow >= 1.1 * MinFlow OR (Flow >= MinFlow AND NOT LowFlow));
IF Wash OR LowFlow THEN
    Applied := 0.0;
ELSE
    Applied := Held;
END_IF;
END_FUNCTION_BLOCK
