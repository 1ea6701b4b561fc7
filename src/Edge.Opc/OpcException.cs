namespace Edge.Opc;

/// <summary>A failure of the link or of a call. The message is fit to show to a user.</summary>
public class OpcException(StatusCode status, string message, Exception? inner = null) : Exception(message, inner)
{
    public StatusCode Status { get; } = status;
}
