using System.Diagnostics.CodeAnalysis;

namespace Edge.Opc.Security;

[SuppressMessage("Naming", "CA1707", Justification = "These are the specification's names, and what a configuration says.")]
public enum SecurityPolicy
{
    Basic256Sha256,
    Aes128_Sha256_RsaOaep,
    Aes256_Sha256_RsaPss,
    None,
}
