namespace Edge.Modbus;

/// <summary>The connection has failed, or could not be made. A device's refusal is an answer, and no exception.</summary>
internal sealed class ModbusException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The device took the connection, and left a request unanswered.</summary>
    public bool IsSilence { get; init; }
}
