// Keeps the confusion matrix and the markers on the curves in step with the threshold slider.
const slider = document.getElementById('threshold');

if (slider) {
  const points = slider.dataset.points.split(';').map(point => point.split(',').map(Number));
  const share = (part, rest) => part / (part + rest);
  const percent = value => (Number.isNaN(value) ? '–' : `${Number((100 * value).toFixed(1))}%`);
  const write = (id, text) => { document.getElementById(id).textContent = text; };

  const mark = (curve, across, up) => {
    const marker = document.querySelector(`.marker.${curve} circle`);
    if (marker) {
      const [left, top, width, height] = marker.closest('svg').dataset.area.split(' ').map(Number);
      marker.style.display = Number.isNaN(across + up) ? 'none' : '';
      marker.setAttribute('cx', left + width * (across || 0));
      marker.setAttribute('cy', top + height * (1 - (up || 0)));
    }
  };

  const show = () => {
    const [threshold, caught, falseAlarms, missed, passed] = points[slider.value];
    write('threshold-value', threshold.toFixed(3));
    slider.setAttribute('aria-valuetext', threshold.toFixed(3));
    write('true-positives', caught.toLocaleString('en'));
    write('false-positives', falseAlarms.toLocaleString('en'));
    write('false-negatives', missed.toLocaleString('en'));
    write('true-negatives', passed.toLocaleString('en'));
    write('recall', percent(share(caught, missed)));
    write('precision', percent(share(caught, falseAlarms)));
    write('flagged', percent(share(caught + falseAlarms, missed + passed)));
    mark('roc', share(falseAlarms, passed), share(caught, missed));
    mark('pr', share(caught, missed), share(caught, falseAlarms));
  };

  slider.addEventListener('input', show);
  show();
}
