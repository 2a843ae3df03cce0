namespace LunaFsw.Devices;

/// <summary>A device is absent, is not the part expected, or did not do as it was told. The message names the cause.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
