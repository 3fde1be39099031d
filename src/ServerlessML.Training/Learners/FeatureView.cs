namespace ServerlessML.Training.Learners;

/// <summary>The shape of features that a kind of learner does best with.</summary>
internal enum FeatureView
{
    /// <summary>Wide and sparse: every category and every term has a feature.</summary>
    Wide,

    /// <summary>As <see cref="Wide"/>, with a piecewise-linear spline for each number.</summary>
    Curved,

    /// <summary>Narrow and dense, for trees: target encodings, date parts and keywords.</summary>
    Compact,

    /// <summary>As <see cref="Compact"/>, with few enough features to read and none that are collinear.</summary>
    Readable,
}
