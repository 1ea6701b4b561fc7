namespace Edge.Modbus.Client;

/// <param name="Deadline">A timestamp after which it is not sent.</param>
internal sealed record RegisterWrite(Register Register, ushort[] Words, long? Deadline = null);
