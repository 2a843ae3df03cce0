using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.GroundLink;

/// <summary>Files that the ground may fetch, one open at a time.</summary>
internal interface IFileSource
{
    /// <summary>If it refuses, the file that was open stays so.</summary>
    Verdict Open(LinkName name, bool mayAllocate, out long bytes);

    /// <summary>From the open file, without allocating.</summary>
    /// <returns>The count, which is short if the file can no longer be read.</returns>
    int Read(long offset, Span<byte> into);
}
