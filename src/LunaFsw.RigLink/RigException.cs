namespace LunaFsw.RigLink;

/// <summary>The link could not be set up. The message names the cause.</summary>
internal sealed class RigException(string message, Exception? cause = null) : Exception(message, cause);
