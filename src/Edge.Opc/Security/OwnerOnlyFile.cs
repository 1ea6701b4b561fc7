using System.Security.AccessControl;
using System.Security.Principal;

namespace Edge.Opc.Security;

internal static class OwnerOnlyFile
{
    /// <summary>The permissions are set as the file is created, so there is no moment at which others could open it.</summary>
    public static FileStream Create(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            });
        }

        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, 4096, FileOptions.None, security);
    }
}
