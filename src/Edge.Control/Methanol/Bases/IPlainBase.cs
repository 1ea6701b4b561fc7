using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>The dose before feedback that needs no model of the bed: a configured line, or what the loop has learned.</summary>
internal interface IPlainBase
{
    /// <summary>g COD/m³, as of the last update.</summary>
    double Value { get; }

    /// <summary>Whether it under-doses on purpose, so that feedback only adds to it.</summary>
    bool Underdoses { get; }

    /// <summary>The share of its configured gain that feedback has over this base.</summary>
    double FeedbackShare { get; }

    /// <summary>g COD per g N removed, as measured; null for a base that does not measure it.</summary>
    double? Demand { get; }

    /// <summary>At every sample, also in a wash and without flow.</summary>
    void Observe(LawInput input);

    /// <summary>The inlet nitrate that it doses for, mg N/L.</summary>
    double InletNitrate(LawInput input);

    /// <summary>Takes in how the outlet stands, and gives what the law should aim at, mg N/L.</summary>
    /// <param name="target">mg N/L.</param>
    /// <param name="controlled">By the probes, mg N/L; NaN when they do not tell.</param>
    /// <param name="hours">The time that the sample vouches for.</param>
    double UpdateAim(double target, double controlled, double hours);

    /// <summary>At every sample in which a dose is chosen.</summary>
    void Update(in DoseSample sample, LawOutput output);

    /// <summary>What it knows of the inlet. That rests on fewer keys than the rest, and is stored apart.</summary>
    void PersistInlet(StateArchive archive);

    /// <summary>What it knows of the filter.</summary>
    void PersistFilter(StateArchive archive);
}
