// The browser host has put the token in a cookie by now. It should not stay in the address bar or reach a bookmark.
if (new URLSearchParams(location.search).has('token'))
  history.replaceState(null, '', location.pathname + location.hash);
