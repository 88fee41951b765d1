using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace IstPlatform.Ledger;

/// <summary>Makes files and folders that only this user can open: by their mode on Unix, and by their access list on Windows.</summary>
public static class PrivateFiles
{
    private const UnixFileMode FileRights = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode FolderRights = FileRights | UnixFileMode.UserExecute;

    /// <summary>A file that exists already keeps its rights.</summary>
    public static FileStream Open(string path, FileMode mode, FileAccess access, FileShare share = FileShare.Read)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new FileStream(path, new FileStreamOptions { Mode = mode, Access = access, Share = share, UnixCreateMode = FileRights });
        }

        var rights = (access.HasFlag(FileAccess.Read) ? FileSystemRights.Read : 0)
            | (access.HasFlag(FileAccess.Write) ? FileSystemRights.Write : 0) | FileSystemRights.Synchronize;
        return new FileInfo(path).Create(mode, rights, share, 4096, FileOptions.None, ForThisUser<FileSecurity>(InheritanceFlags.None));
    }

    /// <summary>A folder that exists already keeps its rights.</summary>
    public static void CreateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(Path.GetFullPath(Path.Combine(path, "..")));
            ForThisUser<DirectorySecurity>(InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit).CreateDirectory(path);
        }
        else
        {
            Directory.CreateDirectory(path, FolderRights);
        }
    }

    /// <summary>Closes a folder that may have been copied with wider rights.</summary>
    public static void Close(string folder)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(folder, FolderRights);
        }
        else if (new DirectoryInfo(folder) is var info && !info.GetAccessControl(AccessControlSections.Access).AreAccessRulesProtected)
        {
            info.SetAccessControl(ForThisUser<DirectorySecurity>(InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit));
        }
    }

    [SupportedOSPlatform("windows")]
    private static T ForThisUser<T>(InheritanceFlags inheritance)
        where T : FileSystemSecurity, new()
    {
        using var identity = WindowsIdentity.GetCurrent();
        var security = new T();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(
            new(identity.User!, FileSystemRights.FullControl, inheritance, PropagationFlags.None, AccessControlType.Allow));
        return security;
    }
}
