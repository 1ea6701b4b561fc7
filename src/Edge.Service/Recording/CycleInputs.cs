using System.Buffers.Binary;
using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Service.Recording;

/// <summary>
/// All that came from outside in one cycle, kept with its record so that the cycle can be computed again.
/// Little-endian: version (1 byte), cycle (8), elapsed ticks (8), link (1), write outcomes, stalls and rival (1), then each reading (8) and whether it was Good (1).
/// Version 2 goes on with each entry of the laboratory's: role (1), action (1), qualifier (1), held (1), UTC ticks (8), result (8), reading (8).
/// A cycle without any is still written as version 1.
/// </summary>
/// <param name="Cycle">Counts the loop's cycles since the service started, so that a missing record shows.</param>
/// <param name="Elapsed">Since the previous cycle.</param>
/// <param name="SetpointsAccepted">What the loop was told of its setpoints.</param>
/// <param name="HeartbeatAccepted">What the loop was told of its heartbeat.</param>
internal readonly record struct CycleInputs(long Cycle, TimeSpan Elapsed, bool SetpointsAccepted, bool HeartbeatAccepted)
{
    private const byte Version = 2;
    private const int Header = 19;
    private const int PerReading = 9;
    private const int PerEntry = 28;

    public static int SizeFor(LoopReadings readings) => EntriesAt(readings) + (PerEntry * readings.Lab.Taken.Count);

    /// <summary>Puts the recorded readings into <paramref name="readings"/>.</summary>
    /// <returns>Null when they are not those of this loop.</returns>
    public static CycleInputs? Read(ReadOnlySpan<byte> bytes, LoopReadings readings)
    {
        if (bytes is [> Version, ..])
        {
            throw new InvalidDataException($"The journal's readings have format version {bytes[0]}, and this Edge reads up to {Version}. Use a newer Edge.");
        }

        var rest = bytes.Length - EntriesAt(readings);
        if (bytes is [Version, ..] ? rest <= 0 || rest % PerEntry != 0 : rest != 0)
        {
            return null;
        }

        for (var at = bytes[^rest..]; !at.IsEmpty; at = at[PerEntry..])
        {
            var time = new DateTimeOffset(BinaryPrimitives.ReadInt64LittleEndian(at[4..]), TimeSpan.Zero);
            readings.Lab.Post(new LabEntry((Role)at[0], (LabAction)at[1], time, BinaryPrimitives.ReadDoubleLittleEndian(at[12..]), (Qualifier)at[2])
            {
                Shown = new Shown(BinaryPrimitives.ReadDoubleLittleEndian(at[20..]), at[3] != 0),
            });
        }

        (readings.Link, readings.Stall) = ((LinkState)bytes[17], (Stall)((bytes[18] >> 2) & 0b1111));
        readings.Rival = (Rival)(bytes[18] >> 6);
        for (var i = 0; i < readings.All.Length; i++)
        {
            var at = bytes[(Header + (PerReading * i))..];
            readings.All[i] = new Reading(BinaryPrimitives.ReadDoubleLittleEndian(at), at[8] != 0);
        }

        var elapsed = TimeSpan.FromTicks(BinaryPrimitives.ReadInt64LittleEndian(bytes[9..]));
        return new CycleInputs(BinaryPrimitives.ReadInt64LittleEndian(bytes[1..]), elapsed, (bytes[18] & 1) != 0, (bytes[18] & 2) != 0);
    }

    public void Write(Span<byte> bytes, LoopReadings readings)
    {
        bytes[0] = readings.Lab.Taken.Count > 0 ? Version : (byte)1;
        BinaryPrimitives.WriteInt64LittleEndian(bytes[1..], Cycle);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[9..], Elapsed.Ticks);
        bytes[17] = (byte)readings.Link;
        bytes[18] = (byte)((SetpointsAccepted ? 1 : 0) | (HeartbeatAccepted ? 2 : 0) | ((int)readings.Stall << 2) | ((int)readings.Rival << 6));
        for (var i = 0; i < readings.All.Length; i++)
        {
            var at = bytes[(Header + (PerReading * i))..];
            BinaryPrimitives.WriteDoubleLittleEndian(at, readings.All[i].Value);
            at[8] = readings.All[i].Good ? (byte)1 : (byte)0;
        }

        var tail = bytes[EntriesAt(readings)..];
        foreach (var entry in readings.Lab.Taken)
        {
            (tail[0], tail[1], tail[2], tail[3]) = ((byte)entry.Role, (byte)entry.Action, (byte)entry.Qualifier, entry.Shown.Held ? (byte)1 : (byte)0);
            BinaryPrimitives.WriteInt64LittleEndian(tail[4..], entry.Time.UtcTicks);
            BinaryPrimitives.WriteDoubleLittleEndian(tail[12..], entry.Value);
            BinaryPrimitives.WriteDoubleLittleEndian(tail[20..], entry.Shown.Value);
            tail = tail[PerEntry..];
        }
    }

    private static int EntriesAt(LoopReadings readings) => Header + (PerReading * readings.All.Length);
}
