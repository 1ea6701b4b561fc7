namespace Edge.Opc.Security;

/// <summary>We refused the other side's certificate. <see cref="OpcException.Status"/> says why.</summary>
public sealed class CertificateRefusedException(StatusCode status, string message, string thumbprint, string? rejectedFile)
    : OpcException(status, message)
{
    public string Thumbprint { get; } = thumbprint;

    /// <summary>The copy in the rejected folder, if one could be kept.</summary>
    public string? RejectedFile { get; } = rejectedFile;
}
